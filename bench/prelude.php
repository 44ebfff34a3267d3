<?php
// IFJ22's built-ins that the kernels use and PHP lacks. PHP loads it before each of them.
function readi(): ?int
{
    $line = fgets(STDIN);
    return $line === false ? null : (int) $line;
}

function write(mixed ...$values): void
{
    echo implode("", $values);
}

function substring(string $text, int $start, int $end): ?string
{
    $length = strlen($text);
    $fits = $start >= 0 && $start <= $end && $start < $length && $end <= $length;
    return $fits ? substr($text, $start, $end - $start) : null;
}
