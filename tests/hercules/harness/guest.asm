* Runs one channel program for a test, leaves its CSW in low storage, and stops.
* The test stores ORDER and the CAW, and presses restart. The external key issues HALT I/O.

CSW      EQU   X'40'
CAW      EQU   X'48'              0 to start nothing, and only wait for an interruption

         ORG   0
         DC    F'0',A(BEGIN)      restart new PSW
         ORG   X'58'
         DC    F'0',A(HALT)       external new PSW
         ORG   X'68'
         DC    X'00020000',X'00000BAD'   program new PSW
         ORG   X'78'
         DC    F'0',A(ENDED)      I/O new PSW

         ORG   X'200'
ORDER    DC    F'0'               the device number
TIMES    DC    F'0'               how often to run the program
STARTED  DC    F'0',F'0'          the clock before the first run
FINISHED DC    F'0',F'0'          and after the last
CODE     DC    X'00'              the condition code of SIO: 0, 1, or 3 for the other two

BEGIN    L     2,ORDER
         L     3,TIMES
         MVI   CODE,0
         STCK  STARTED
AGAIN    L     1,CAW
         LTR   1,1
         BZ    WAIT
         STH   2,X'3A'            as an interruption would, in case SIO stores the CSW
         SIO   0(2)
         BZ    WAIT
         MVI   CODE,1
         BM    ENDED
         MVI   CODE,3
         LPSW  STOP

* The interval timer comes here too: the key is bit 9 of the interruption code.
HALT     TM    X'1B',X'40'
         BZ    WAIT
         HIO   0(2)
WAIT     LPSW  WAITING

ENDED    BCT   3,AGAIN
         STCK  FINISHED
         LPSW  STOP

         DS    0D
WAITING  DC    X'81020000',F'0'
STOP     DC    X'00020000',F'0'
