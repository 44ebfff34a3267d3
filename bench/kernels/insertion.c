#include <stdio.h>

static int numbers[50000], seed = 1;

static int next_random(void) { return seed = (seed * 75 + 74) % 65537; }

static void sort(int a[], int n) {
    for (int i = 1; i < n; i++) {
        int key = a[i], j = i - 1;
        for (; j >= 0 && a[j] > key; j--) a[j + 1] = a[j];
        a[j + 1] = key;
    }
}

int main(void) {
    int count, checksum = 0;
    if (scanf("%d", &count) != 1) return 1;
    for (int i = 0; i < count; i++) numbers[i] = next_random();
    sort(numbers, count);
    for (int i = 0; i < count; i++) checksum = (checksum * 31 + numbers[i]) % 1000003;
    printf("%d\n", checksum);
    return 0;
}
