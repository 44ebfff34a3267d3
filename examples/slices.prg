// a[i:j:k] is every k-th element of a, from i up to but not j.

void main() {
    int a[] = [0, 10, 20, 30, 40, 50];
    write(a[1:4]);
    write(a[0:6:2]);

    // Assigning an array copies it, so a does not change.
    int b[] = a;
    b[0] = 99;
    write(a);
    write(b);

    // Assigning to a slice overwrites just those elements.
    a[1:6:2] = [1, 3, 5];
    write(a);
}
