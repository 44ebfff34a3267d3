// Bubble sort. An array is passed by reference, so a procedure can
// change it, and DIM gives its size.
module bubble;

var numbers: integer[6];
    i: integer;

procedure sort(a: integer[]);
var last, i, held: integer;
begin
  last := DIM(a, 1) - 1;
  while (last > 0) do
    // Carry the largest of a[0] to a[last] up to a[last].
    i := 0;
    while (i < last) do
      if (a[i] > a[i + 1]) then
        held := a[i];
        a[i] := a[i + 1];
        a[i + 1] := held
      end;
      i := i + 1
    end;
    last := last - 1
  end
end sort;

begin
  numbers[0] := 5; numbers[1] := 2; numbers[2] := 8;
  numbers[3] := 1; numbers[4] := 9; numbers[5] := 3;
  sort(numbers);
  WriteStr("sorted:");
  while (i < 6) do
    WriteStr(" ");
    WriteInt(numbers[i]);
    i := i + 1
  end;
  WriteLn()
end bubble.
