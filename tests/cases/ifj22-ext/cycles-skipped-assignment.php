<?php
declare(strict_types=1);
// A `break` or a `continue` can skip an assignment.
for ($i = 0; $i < 2; $i = $i + 1) {
    for (;;) {
        if ($i === 0) { continue 2; } else {}
        if ($i === 1) { break; } else {}
        $late = 1;
    }
    write($i, "\n");
}
write($late);
