/* The integer square root of a number, by Newton's method. Prints each estimate. */
BEGINPROG Root
  READ(n)
  estimate := n
  next := (n + 1) / 2
  WHILE (next < estimate) DO
    estimate := next
    PRINT(estimate)
    next := (estimate + n / estimate) / 2
  ENDWHILE
ENDPROG
