type celsius = Celsius of float [@@unboxed]
type kelvin = Kelvin of float [@@unboxed]

let to_kelvin (Celsius c) = Kelvin (c +. 273.)
let energy (Kelvin k) = 1.5 *. k
let reading i = Celsius (float (i mod 100))

let rec heat source count total =
  if count = 0 then total else heat source (count - 1) (total +. energy (source count))

let mean vs = List.fold_left (+.) 0. vs /. float (List.length vs)

let rec means count vs total =
  if count = 0 then total else means (count - 1) vs (total +. mean (List.map float (count :: vs)))

let () =
  Printf.printf "%d\n" (truncate (heat (fun i -> to_kelvin (reading i)) 150000000 0.));
  Printf.printf "%d\n" (truncate (means 200000 (List.init 100 succ) 0.))
