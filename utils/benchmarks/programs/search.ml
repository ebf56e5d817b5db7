type colour = Red | Black
type 'a set = Empty | Node of colour * 'a set * 'a * 'a set

let balance colour left v right = match colour, left, v, right with
  | Black, Node (Red, Node (Red, a, x, b), y, c), z, d
  | Black, Node (Red, a, x, Node (Red, b, y, c)), z, d
  | Black, a, x, Node (Red, Node (Red, b, y, c), z, d)
  | Black, a, x, Node (Red, b, y, Node (Red, c, z, d)) ->
      Node (Red, Node (Black, a, x, b), y, Node (Black, c, z, d))
  | _ -> Node (colour, left, v, right)

(* The annotation selects the machine's comparison rather than the generic one. *)
let rec descend (v : int) = function
  | Empty -> Node (Red, Empty, v, Empty)
  | Node (colour, left, w, right) as set ->
      if v < w then balance colour (descend v left) w right
      else if w < v then balance colour left w (descend v right)
      else set

let insert v set = match descend v set with
  | Node (_, left, w, right) -> Node (Black, left, w, right)
  | Empty -> Empty

let rec size = function Empty -> 0 | Node (_, left, _, right) -> size left + 1 + size right

let rec fill count seed set =
  if count = 0 then set
  else fill (count - 1) (seed * 48271 mod 2147483647) (insert (seed mod 1000000) set)

let () =
  let sizes = List.init 40 (fun seed -> size (fill 50000 (seed + 1) Empty)) in
  Printf.printf "%d\n" (List.fold_left (+) 0 sizes)
