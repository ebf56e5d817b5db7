let rec loop (from : int) upto step state =
  if from = upto then state else loop (from + 1) upto step (step from state)

(* Without classes there is one of these for each type. *)
let sum_ints count term = loop 0 count (fun i total -> total + term i) 0
let sum_floats count term = loop 0 count (fun i total -> total +. term i) 0.

let integrate f from upto count =
  let width = (upto -. from) /. float count in
  width *. sum_floats count (fun i -> f (from +. width *. (float i +. 0.5)))

let swing count =
  loop 0 count (fun _ (x, v) -> (x +. 0.001 *. v, v -. 0.001 *. (x +. 0.001 *. v))) (1., 0.)

let () =
  Printf.printf "%d\n" (sum_ints 50000000 (fun i -> i * i mod 7));
  Printf.printf "%d\n" (truncate (1000000. *. integrate (fun x -> 4. /. (1. +. x *. x)) 0. 1. 50000000));
  Printf.printf "%d\n" (truncate (1000000. *. fst (swing 20000000)))
