<?php
declare(strict_types=1);

// Reads lines to the end of the input. Writes each backwards, and then their mean length.

function reverse(string $text): string {
    $reversed = "";
    $end = strlen($text);
    while ($end > 0) {
        $start = $end - 1;
        $letter = substring($text, $start, $end);
        $reversed = $reversed . $letter;
        $end = $start;
    }
    return $reversed;
}

$lines = 0;
$letters = 0;
$line = reads();
while ($line !== null) {
    $backwards = reverse($line);
    write($backwards, "\n");
    $length = strlen($line);
    $letters = $letters + $length;
    $lines = $lines + 1;
    $line = reads();
}
$mean = $letters / $lines;
write("mean length: ", $mean, "\n");
