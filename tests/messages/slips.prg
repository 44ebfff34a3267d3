void main() {
    int n = 4 @ 2;
    char c = 'no';
    if (true) { n = 1; } else if (false) { n = 2; }
    write("\q");
}
