// Each round copies an array of strings and drops the old one.
string words[] = ["a", "b", "c"];

void main() {
    string word;
    read(word);
    int round = 0;
    while (round < 20000) {
        string turned[] = words;
        turned[0:2] = words[1:3];
        turned[2] = word;
        word = words[0];
        words = turned;
        round = round + 1;
    }
    write(words);
    write(word);
}
