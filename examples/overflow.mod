// Factorials in 32 bits and in 64. From 13! on, an integer wraps
// around, and only SnuPL/2's longint is right.
module overflow;

var n, narrow: integer;
    wide: longint;

begin
  narrow := 1;
  wide := 1L;
  while (n < 14) do
    n := n + 1;
    narrow := narrow * n;
    wide := wide * n;
    if (n > 10) then
      WriteInt(n);
      WriteStr("!: integer ");
      WriteInt(narrow);
      WriteStr(", longint ");
      WriteLong(wide);
      WriteLn()
    end
  end
end overflow.
