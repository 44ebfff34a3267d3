/* The Fibonacci numbers below 100. Each is the sum of the two before
   it. Variables are not declared: assigning one makes it. */
BEGINPROG Fibonacci
  limit := 100
  current := 1
  next := 1
  WHILE (current < limit) DO
    PRINT(current)

    // Move both along by one.
    sum := current + next
    current := next
    next := sum
  ENDWHILE
ENDPROG
