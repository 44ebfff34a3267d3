#include <stdio.h>

int main(void) {
    int count;
    if (scanf("%d", &count) != 1) return 1;
    for (int i = 0; i < count; i++) printf("%g\n", i * 0.37f);
    return 0;
}
