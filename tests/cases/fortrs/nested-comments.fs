/* a /* nested */ comment */
BEGINPROG Ab
x := 2 /* /* */ */ * 3
PRINT(x)
ENDPROG