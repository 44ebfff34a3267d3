<?php
declare(strict_types=1);
// A mention above the statement means the global from the second pass on.
function f(): void {
    $x = "local";
    for ($i = 0; $i < 2; $i++) {
        $x .= "+";
        write($x, " ");
        global $x;
    }
}
function g(bool $share): void {
    if ($share) { global $x; }
    write($x ?? "none", " ");
    write($x, "\n");
}
$x = 1;
f();
g(true);
g(false);
