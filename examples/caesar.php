<?php
declare(strict_types=1);

// Caesar's cipher moves each capital letter along the alphabet.

function shift(string $text, int $distance): string {
    $result = "";
    $length = strlen($text);
    $i = 0;
    while ($i < $length) {
        // A call is never part of an expression, so each has a line.
        $next = $i + 1;
        $letter = substring($text, $i, $next);
        $code = ord($letter);
        $code = $code + $distance;
        if ($code > 90) {
            $code = $code - 26; // Past Z, start again at A.
        } else {
        }
        $letter = chr($code);
        $result = $result . $letter;
        $i = $next;
    }
    return $result;
}

$secret = shift("SYNTAX", 3);
$plain = shift($secret, 23);
write($secret, "\n", $plain, "\n");
