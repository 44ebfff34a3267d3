#include <stdio.h>

int main(void) {
    int count, number;
    unsigned sum = 0;
    if (scanf("%d", &count) != 1) return 1;
    for (; count > 0; count--) {
        if (scanf("%d", &number) != 1) return 1;
        sum += number;
    }
    printf("%d\n", (int) sum);
    return 0;
}
