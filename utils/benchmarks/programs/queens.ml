let rec is_safe column distance = function
  | [] -> true
  | other :: rest ->
      column <> other && column <> other + distance && column <> other - distance
      && is_safe column (distance + 1) rest

let rec solve (size : int) row placed =
  let rec attempt column found =
    if column = size then found
    else if is_safe column 1 placed then
      attempt (column + 1) (found + solve size (row + 1) (column :: placed))
    else attempt (column + 1) found
  in
  if row = size then 1 else attempt 0 0

let () = Printf.printf "%d\n" (solve 12 0 [])
