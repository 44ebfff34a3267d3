BEGINPROG Slips
a := 1 +
PRINT(missing)
IF (a > ) THEN
    PRINT(a)
ENDIF
ENDPROG
