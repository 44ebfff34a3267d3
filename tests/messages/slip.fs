BEGINPROG Slip
  x := 1
  PRINT(x + 1)
  y := 2;
ENDPROG
