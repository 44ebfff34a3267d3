module slips;
var i, n: integer;
begin
  n := (3 + ;
  while (i < n) do
    i = i + 1
  end;
  WriteInt(total)
end slips.
