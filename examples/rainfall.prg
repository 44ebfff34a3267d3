// Tables, columns and slices: a week of rain in two towns.

table float rain[] = |("coast", "hills") : (2.5, 0, 11, 4, 0, 0, 6.5), (8, 3.5, 14, 9, 1, 0, 12)|;

float mean(string town, int first, int end) {
    float total = 0;
    for (float day) in rain[town][first:end] {
        total = total + day;
    }
    return total / (end - first);
}

void main() {
    write(rain);

    string towns[] = ["coast", "hills"];
    for (string town) in towns {
        write(town);
        write(mean(town, 0, 5));
    }

    // A faulty gauge: take the coast's figures for every other day.
    rain["hills"][0:7:2] = rain["coast"][0:7:2];
    write(rain["hills"]);
}
