#include <stdio.h>

enum { SIZE = 1000 };
static int table[SIZE + 1][SIZE + 1], seed = 1;
static char first[SIZE], second[SIZE];

static void fill(char strand[]) {
    for (int i = 0; i < SIZE; i++) {
        seed = (seed * 75 + 74) % 65537;
        strand[i] = "ACGT"[seed / 16385];
    }
}

static int max(int a, int b) { return a > b ? a : b; }

static int longest(const char x[], const char y[]) {
    for (int i = 1; i <= SIZE; i++)
        for (int j = 1; j <= SIZE; j++) {
            if (x[i - 1] == y[j - 1]) table[i][j] = table[i - 1][j - 1] + 1;
            else table[i][j] = max(table[i - 1][j], table[i][j - 1]);
        }
    return table[SIZE][SIZE];
}

int main(void) {
    int rounds, total = 0;
    if (scanf("%d", &rounds) != 1) return 1;
    for (; rounds > 0; rounds--) {
        fill(first);
        fill(second);
        total += longest(first, second);
    }
    printf("%d\n", total);
    return 0;
}
