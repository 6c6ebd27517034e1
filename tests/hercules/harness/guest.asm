* Runs one channel program for a test, leaves its CSW in low storage, and stops.
* The test stores the orders and the CAW, and presses restart. The external key issues HALT I/O.
* Like an access method, it changes the running program: just after SIO, and then at each PCI.

CSW      EQU   X'40'
CAW      EQU   X'48'              0 to start nothing, and only wait for an interruption

         ORG   0
         DC    F'0',A(BEGIN)      restart new PSW
         ORG   X'58'
         DC    F'0',A(HALT)       external new PSW
         ORG   X'68'
         DC    X'00020000',X'00000BAD'   program new PSW
         ORG   X'78'
         DC    F'0',A(TAKEN)      I/O new PSW

         ORG   X'200'
ORDER    DC    F'0'               the device number
TIMES    DC    F'0'               how often to run the program
STARTED  DC    F'0',F'0'          the clock before the first run
FINISHED DC    F'0',F'0'          and after the last
CODE     DC    X'00'              the condition code of SIO: 0, 1, or 3 for the other two
PCIS     DC    F'0'               how many were taken
CHANGES  DC    F'0'               the address of the groups of changes
DELAY    DC    F'0'               the instructions to spend before each group
PROTECT  DC    F'0'               a block to protect from fetching, or 0
HALTED   DC    F'0'               1 once HALT I/O has been issued
ATONCE   DC    F'0'               1 to have one TEST I/O take the ending

BEGIN    L     2,ORDER
         L     3,TIMES
         L     4,CHANGES
         SR    5,5
         ST    5,HALTED
         MVI   CODE,0
         L     1,PROTECT
         LTR   1,1
         BZ    TIME
         LA    6,X'18'
         SSK   6,1
TIME     STCK  STARTED
AGAIN    L     1,CAW
         LTR   1,1
         BZ    WAIT
         STH   2,X'3A'            as an interruption would, in case SIO stores the CSW
         SIO   0(2)
         BZ    BEGUN
         MVI   CODE,1
TESTED   BM    ENDED
         MVI   CODE,3
         LPSW  STOP

BEGUN    L     1,ATONCE
         LTR   1,1
         BZ    SUPPLY
         TIO   0(2)
         B     TESTED

TAKEN    TM    CSW+5,X'80'
         BZ    ENDED
         LA    5,1(5)

* A change is an address, a word unused, and the CCW to store. 0 ends a group, and -1 the last.
SUPPLY   L     1,0(4)
         LTR   1,1
         BM    WAIT
         BZ    NEXT
         L     6,DELAY
SPEND    BCT   6,SPEND
CHANGE   MVC   0(8,1),8(4)
         LA    4,16(4)
         L     1,0(4)
         LTR   1,1
         BNZ   CHANGE
NEXT     LA    4,16(4)
         B     WAIT

* The interval timer comes here too: the key is bit 9 of the interruption code.
HALT     TM    X'1B',X'40'
         BZ    WAIT
         HIO   0(2)
         MVI   HALTED+3,1
WAIT     ST    5,PCIS
         LPSW  WAITING

ENDED    BCT   3,AGAIN
         ST    5,PCIS
         STCK  FINISHED
         LPSW  STOP

         DS    0D
WAITING  DC    X'81020000',F'0'
STOP     DC    X'00020000',F'0'
