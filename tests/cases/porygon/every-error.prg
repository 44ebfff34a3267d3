void main() {
    int a = 1 + ;
    write(missing);
    if (a > ) {
        write(a);
    }
}
