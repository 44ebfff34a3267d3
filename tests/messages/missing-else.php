<?php
declare(strict_types=1);
if (1) {
    write("yes");
}
write("done");
