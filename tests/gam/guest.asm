* Writes at a 3215 console as an operating system does: it asks for its parameters, then for a
* reply until that is R 00,U, and then starts whatever job is named after S and a blank.

CONSOLE  EQU   X'009'
ROOM     EQU   126
CSW      EQU   X'40'
CAW      EQU   X'48'

         ORG   0
         DC    F'0',A(IPL)        restart new PSW
         ORG   X'78'
         DC    F'0',A(POSTED)     I/O new PSW

         ORG   X'200'
IPL      LA    1,NIP
         BAL   14,EXCP
         LA    1,WTOR
ASK      BAL   14,EXCP
         LA    1,AGAIN
         CLI   ENTRY+5,X'E4'      U
         BNE   ASK
         LA    1,TAKEN
COMMAND  BAL   14,EXCP
         MVC   JOB(8),ENTRY+2
         XC    ENTRY(ROOM),ENTRY
         LA    1,WTO
         B     COMMAND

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
* Each writes a line, and reads one.
NIP      CCW   X'09',SPECIFY,X'60',33
         CCW   X'0A',ENTRY,X'20',ROOM
WTOR     CCW   X'09',REQUEST,X'60',19
         CCW   X'0A',ENTRY,X'20',ROOM
AGAIN    CCW   X'09',REFUSE,X'60',25
         CCW   X'0A',ENTRY,X'20',ROOM
TAKEN    CCW   X'09',ACCEPT,X'60',25
         CCW   X'0A',ENTRY,X'20',ROOM
WTO      CCW   X'09',STARTED,X'60',17+8
         CCW   X'0A',ENTRY,X'20',ROOM

* IEA101A SPECIFY SYSTEM PARAMETERS
SPECIFY  DC    X'C9C5C1F1F0F1C140E2D7C5C3C9C6E840E2E8E2E3C5D440D7'
         DC    X'C1D9C1D4C5E3C5D9E2'
* *00 IEE114A REPLY U
REQUEST  DC    X'5CF0F040C9C5C5F1F1F4C140D9C5D7D3E840E4'
*  IEE600I REPLY TO 00 IS U
ACCEPT   DC    X'40C9C5C5F6F0F0C940D9C5D7D3E840E3D640F0F040C9E240'
         DC    X'E4'
*  IEE700I REPLY 00 IGNORED
REFUSE   DC    X'40C9C5C5F7F0F0C940D9C5D7D3E840F0F040C9C7D5D6D9C5'
         DC    X'C4'
*  IEF403I STARTED 
STARTED  DC    X'40C9C5C6F4F0F3C940E2E3C1D9E3C5C440'
JOB      EQU   *
ENTRY    EQU   JOB+8
