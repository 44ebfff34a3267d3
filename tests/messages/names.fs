BEGINPROG Slip
  count := 1
  total := cuont + total
  PRINT(total)
ENDPROG
