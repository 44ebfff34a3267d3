<?php
declare(strict_types=1);

// A value has a type, but a variable has none. So the compiled code
// must test the type wherever it cannot know it.

write("An int, or anything else: ");
$x = readi();
if ($x === null) {
    $x = 0.5;
} else {
}

// Here $x is an int or a float. A float is written in hexadecimal.
$x = $x * 2;
write("Twice that: ", $x, "\n");

$x = "a string";
write("Now it is ", $x, ".\n");
