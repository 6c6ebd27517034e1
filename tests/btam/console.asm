* Asks for a name at a 3215 console, and greets it. It needs no operating system.

CONSOLE  EQU   X'009'
ROOM     EQU   100
CSW      EQU   X'40'
CAW      EQU   X'48'

         ORG   0
         DC    F'0',A(ASK)        restart new PSW
         ORG   X'78'
         DC    F'0',A(POSTED)     I/O new PSW

         ORG   X'200'
ASK      LA    1,PROMPT
         BAL   14,EXCP
         LA    1,CANCEL
         TM    CSW+4,X'01'        unit exception is the CANCEL key
         BO    ANSWER
         LA    2,7+ROOM
         SH    2,CSW+6            less what the read left unused
         STH   2,GREET+6
         LA    1,GREET
ANSWER   BAL   14,EXCP
         B     ASK

* Runs the channel program at register 1, and waits for channel end.
EXCP     ST    1,CAW
         SIO   CONSOLE
         BNZ   EXCP               an interruption was pending
WAIT     LPSW  ENABLED
POSTED   TM    CSW+4,X'08'        a new connection gives device end alone
         BZ    WAIT
         BR    14

         DS    0D
ENABLED  DC    X'80020000',F'0'
PROMPT   CCW   X'01',QUESTION,X'60',6   write with no carrier return, and then
         CCW   X'0A',NAME,X'20',ROOM    read
GREET    CCW   X'09',HELLO,X'20',0
CANCEL   CCW   X'09',NOTICE,X'20',9

QUESTION DC    X'D5C1D4C56F40'          NAME?
NOTICE   DC    X'C3C1D5C3C5D3D3C5C4'    CANCELLED
HELLO    DC    X'C8C5D3D3D66B40'        HELLO,
NAME     EQU   *
