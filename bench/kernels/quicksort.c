#include <stdio.h>

enum { SIZE = 50000 };
static int numbers[SIZE], seed = 1;

static int next_random(void) { return seed = (seed * 75 + 74) % 65537; }

static void swap(int a[], int i, int j) {
    int kept = a[i];
    a[i] = a[j];
    a[j] = kept;
}

static int partition(int a[], int low, int high) {
    int pivot = a[high], i = low;
    for (int j = low; j < high; j++)
        if (a[j] < pivot) swap(a, i++, j);
    swap(a, i, high);
    return i;
}

static void sort(int a[], int low, int high) {
    if (low < high) {
        int middle = partition(a, low, high);
        sort(a, low, middle - 1);
        sort(a, middle + 1, high);
    }
}

int main(void) {
    int rounds, checksum = 0;
    if (scanf("%d", &rounds) != 1) return 1;
    for (; rounds > 0; rounds--) {
        for (int i = 0; i < SIZE; i++) numbers[i] = next_random();
        sort(numbers, 0, SIZE - 1);
        checksum += numbers[12345];
    }
    printf("%d\n", checksum);
    return 0;
}
