module sum;
var first: integer;
begin
  first := ReadInt();
  WriteInt(first - ReadInt())
end sum.
