// Reads a number, and writes it in binary. The last digit is the easy
// one to find, so the recursion writes the others first.
module binary;

var number: integer;

procedure digits(n: integer);
begin
  if (n > 1) then digits(n / 2) end;
  WriteInt(n - n / 2 * 2)
end digits;

begin
  WriteStr("A number, 0 or more: ");
  number := ReadInt();
  WriteStr("In binary: ");
  digits(number);
  WriteLn()
end binary.
