type tree = Leaf | Node of tree * tree

let rec build depth =
  if depth = 0 then Node (Leaf, Leaf) else Node (build (depth - 1), build (depth - 1))

let rec size = function Leaf -> 0 | Node (left, right) -> 1 + size left + size right

let rec churn depth count total =
  if count = 0 then total else churn depth (count - 1) (total + size (build depth))

let () =
  let lasting = build 18 in
  let sizes = List.map (fun depth -> churn depth (1 lsl (22 - depth)) 0) [4; 6; 8; 10; 12; 14; 16; 18] in
  Printf.printf "%d\n%d\n" (List.fold_left (+) 0 sizes) (size lasting)
