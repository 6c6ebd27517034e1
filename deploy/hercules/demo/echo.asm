* Greets each 2260 of control unit A0, then echoes whatever is entered.
* A whole System/370 program: it needs no operating system, and starts at a restart interruption.

LINE     EQU   X'040'             the device number of the line
MESSAGE  EQU   X'1000'            STX, device address, text, ETX
ROOM     EQU   1000

WRITE    EQU   X'01'              commands
READ     EQU   X'02'
ENABLE   EQU   X'27'
CD       EQU   X'80'              flags: chain data,
CC       EQU   X'40'              chain command,
SLI      EQU   X'20'              suppress incorrect length
NORMAL   EQU   X'0C'              status: channel end and device end,
NOTHING  EQU   X'0D'              and with unit exception

CSW      EQU   X'40'
CAW      EQU   X'48'
TIMER    EQU   X'50'

         ORG   0
         DC    F'0',A(BEGIN)      restart new PSW
         ORG   X'58'
         DC    F'0',A(RESUME)     external new PSW
         ORG   X'68'
         DC    X'00020000',X'00000BAD'   program new PSW: stop
         ORG   X'78'
         DC    F'0',A(RESUME)     I/O new PSW
         ORG   X'200'
DISPLAYS DC    F'2'               the run script stores the real number here

BEGIN    BAL   13,OPEN
         L     4,DISPLAYS
         LA    5,X'A0'            device addresses have no gaps
GREET    STC   5,STATION+1
         LA    1,HELLO
         BAL   14,EXCP
         BNE   BEGIN
         LA    5,1(,5)
         BCT   4,GREET

POLL     LA    1,READINIT
         BAL   14,EXCP
         BE    ECHO
         CLI   CSW+4,NOTHING
         BE    POLL
REOPEN   BAL   13,OPEN
         B     POLL

* A line feed takes the place of the device address, so the echo is never empty.
ECHO     L     2,BUFFER
         MVC   STATION+1(1),1(2)
         MVI   1(2),X'0A'
         LA    3,ROOM-2           all but STX and ETX
         SH    3,CSW+6
         STH   3,ECHOTEXT+6
         LA    1,REPLY
         BAL   14,EXCP
         BE    POLL
         B     REOPEN

* Pauses, so that a dead line costs no processor time, then enables the line.
* The stock 2703 must have the ENABLE, and the 2701 does not mind it.
OPEN     MVC   TIMER(4),PAUSE
         BAL   14,SLEEP
         LA    1,ENABLING
         BAL   14,EXCP
         BNE   OPEN
         BR    13
SLEEP    LPSW  WAITTIME

* Runs the channel program at register 1. Returns "equal" if it ended normally.
EXCP     ST    1,CAW
         MVI   CSW+4,0
         SIO   LINE
         BNZ   RESUME             it is over already, or never began
         LPSW  WAITIO
RESUME   CLI   CSW+4,NORMAL
         BR    14

         DS    0D
WAITIO   DC    X'80020000',F'0'
WAITTIME DC    X'01020000',F'0'
PAUSE    DC    F'19200'           a quarter of a second
BUFFER   DC    A(MESSAGE)

ENABLING CCW   ENABLE,0,SLI,1

* BTAM's READ TI, opened with EOTs alone: an STX would acknowledge a message that was not read.
READINIT CCW   WRITE,EOTS,CD,3
         CCW   WRITE,GENERAL,CC+SLI,3
         CCW   READ,MESSAGE,SLI,ROOM

* BTAM's WRITE TSR, twice. Here the opening STX is what acknowledges the message.
HELLO    CCW   WRITE,RESET,CD,4
         CCW   WRITE,STATION,CC+SLI,3
         CCW   READ,RESPONSE,CC,1
         CCW   WRITE,GREETING,CD,HEADING-GREETING
         CCW   WRITE,PROMPT,CC+SLI,3
         CCW   READ,RESPONSE,CC,1
         CCW   WRITE,RESET,SLI,4

REPLY    CCW   WRITE,RESET,CD,4
         CCW   WRITE,STATION,CC+SLI,3
         CCW   READ,RESPONSE,CC,1
         CCW   WRITE,HEADING,CD,PROMPT-HEADING
ECHOTEXT CCW   WRITE,MESSAGE+1,CD,1
         CCW   WRITE,PROMPT,CC+SLI,3
         CCW   READ,RESPONSE,CC,1
         CCW   WRITE,RESET,SLI,4

RESET    DC    X'02'              STX
EOTS     DC    X'040404'
GENERAL  DC    X'A0FF40'          unit, every device, poll
STATION  DC    X'A000E0'          unit, device, erase and write
RESPONSE DC    X'00'
GREETING DC    X'02',C'HELLO FROM A SYSTEM/370.',X'0A',C'TYPE SOMETHING AND PRESS ENTER.'
HEADING  DC    X'02',C'YOU TYPED:'
PROMPT   DC    X'0ABD03'          new line, START, ETX
