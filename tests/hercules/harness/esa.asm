* In ESA/390 mode, starts a write of two format-1 CCWs, each with a PCI, on the first subchannel.

         ORG   0
         DC    X'00080000',A(BEGIN)      restart new PSW
         ORG   X'68'
         DC    X'000A0000',X'00000BAD'   program new PSW

         ORG   X'200'
BEGIN    L     1,SUBCHAN
         STSCH SCHIB
         OI    SCHIB+5,X'80'      enable it
         MSCH  SCHIB
         SSCH  ORB
         LPSW  STOP

         DS    0D
STOP     DC    X'000A0000',F'0'
WRITE    DC    X'01880002',A(TEXT)
         DC    X'01280002',A(TEXT+2)
TEXT     DC    X'02A1A203'
SUBCHAN  DC    X'00010000'
ORB      DC    F'0',X'0080FF00',A(WRITE)
SCHIB    DC    F'0'
