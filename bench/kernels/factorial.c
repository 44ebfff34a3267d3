#include "list.h"

static Cell *times(Cell *digits, int factor, int carry) {
    if (!digits) return carry ? cons(carry % 10, times(digits, factor, carry / 10)) : NULL;
    int product = digits->head * factor + carry;
    return cons(product % 10, times(digits->tail, factor, product / 10));
}

int main(void) {
    int n, total = 0;
    if (scanf("%d", &n) != 1) return 1;
    Cell *factorial = cons(1, NULL);
    for (int i = 2; i <= n; i++) {
        /* Only the last product is live, so two parts of the arena take turns. */
        used = i % 2 ? 0 : 1 << 21;
        factorial = times(factorial, i, 0);
    }
    for (; factorial; factorial = factorial->tail) total += factorial->head;
    printf("%d\n", total);
    return 0;
}
