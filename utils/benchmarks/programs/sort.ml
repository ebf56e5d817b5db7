let rec halve vs left right = match vs with
  | [] -> (left, right)
  | v :: vs -> halve vs (v :: right) left

let rec merge at_most left right = match left, right with
  | [], ws -> ws
  | vs, [] -> vs
  | v :: vs, w :: ws ->
      if at_most v w then v :: merge at_most vs right else w :: merge at_most left ws

let rec merge_sort at_most = function
  | [] -> []
  | [v] -> [v]
  | vs ->
      let left, right = halve vs [] [] in
      merge at_most (merge_sort at_most left) (merge_sort at_most right)

let rec randoms count seed vs =
  if count = 0 then vs else randoms (count - 1) (seed * 48271 mod 2147483647) (seed :: vs)

let checksum vs = List.fold_left (fun so_far v -> (so_far * 31 + v) mod 1000000007) 0 vs

let () =
  let at_most (v : int) w = v <= w in
  let sums = List.init 100 (fun seed -> checksum (merge_sort at_most (randoms 20000 (seed + 1) []))) in
  Printf.printf "%d\n" (List.fold_left (+) 0 sums)
