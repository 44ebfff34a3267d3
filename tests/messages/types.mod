module types;
var m: integer[2][3]; ok: boolean; WriteLn: char;

procedure fill(row: integer[4]);
begin
  return 1
end fil;

begin
  fill(m[0]);
  m[0][1][2] := 1;
  if (m[0][0]) then WriteChar("x") end;
  ok := WriteInt(1);
  WriteInt(DIM(ok, 1));
  Writeint(1)
end types.
