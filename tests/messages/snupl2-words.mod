module sizes;

const rows: integer = 3;
var total: longint;

begin
  total := 5L * rows
end sizes.
