#include <stdbool.h>
#include <stdio.h>

enum { SIZE = 64 };
static bool board[SIZE][SIZE], next[SIZE][SIZE];
static int population;

static int wrap(int i) {
    if (i < 0) return i + SIZE;
    if (i >= SIZE) return i - SIZE;
    return i;
}

static int neighbours(int row, int column) {
    int count = 0;
    for (int down = -1; down <= 1; down++)
        for (int across = -1; across <= 1; across++)
            if ((down != 0 || across != 0) && board[wrap(row + down)][wrap(column + across)]) count++;
    return count;
}

static void step(void) {
    for (int row = 0; row < SIZE; row++)
        for (int column = 0; column < SIZE; column++) {
            int count = neighbours(row, column);
            next[row][column] = count == 3 || (board[row][column] && count == 2);
        }
    for (int row = 0; row < SIZE; row++)
        for (int column = 0; column < SIZE; column++) {
            board[row][column] = next[row][column];
            if (board[row][column]) population++;
        }
}

int main(void) {
    int generations, seed = 1;
    if (scanf("%d", &generations) != 1) return 1;
    for (int row = 0; row < SIZE; row++)
        for (int column = 0; column < SIZE; column++) {
            seed = (seed * 75 + 74) % 65537;
            board[row][column] = seed < 22000;
        }
    for (; generations > 0; generations--) step();
    printf("%d\n", population);
    return 0;
}
