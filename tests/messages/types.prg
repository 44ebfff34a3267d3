table int score[] = |("home", "away") : (1, 2), (3, 4)|;

int half(int n) {
    write(n / 2.0);
}

void main() {
    int n = 2.5;
    int unset;
    int a[] = [1, 2];
    if (n) { write(unset); }
    write(score["hoem"]);
    a[0:2][0] = 1;
    write("a" + "b");
    print(n);
}
