/* Reads a number. Halves it if it is even, and else triples it and
   adds one, until it is 1. Prints each step. */
BEGINPROG Collatz
  READ(n)
  WHILE (n > 1) DO
    // Division drops the remainder.
    half := n / 2
    IF (half * 2 = n) THEN
      n := half
    ELSE
      n := 3 * n + 1
    ENDIF
    PRINT(n)
  ENDWHILE
ENDPROG
