// Functions, bools and a loop over an array: which years are leap?

bool divides(int divisor, int n) {
    return n % divisor == 0;
}

bool is_leap(int year) {
    if (divides(100, year)) {
        return divides(400, year);
    }
    return divides(4, year);
}

void main() {
    int years[] = [1900, 2000, 2023, 2024];
    write("leap years:");
    for (int year) in years {
        if (is_leap(year)) {
            write(year);
        }
    }
}
