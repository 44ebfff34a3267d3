// The index is fixed first, and checked against the array as the right side left it.
int a[] = [1];
int i = 2;

int grow() {
    a = [7, 8, 9];
    i = 0;
    return 5;
}

void main() {
    write(a[i] = grow());
    write(a);
}
