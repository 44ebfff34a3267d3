module slip;
var a: integer;
begin
  if (a < 1 && a > 0) then end
end slip.
