<?php
declare(strict_types=1);
// Builds a string of 1000 bytes one at a time, then takes it apart and counts a letter; repeated.
$rounds = readi();
$count = 0;
$code = 97;
while ($rounds > 0) {
    $text = "";
    $i = 0;
    while ($i < 1000) {
        $letter = chr($code);
        $text = $text . $letter;
        $code = $code + 1;
        if ($code > 122) { $code = 97; } else {}
        $i = $i + 1;
    }
    $i = 0;
    while ($i < 1000) {
        $next = $i + 1;
        $letter = substring($text, $i, $next);
        if ($letter === "e") { $count = $count + 1; } else {}
        $i = $next;
    }
    $rounds = $rounds - 1;
}
write($count, "\n");
