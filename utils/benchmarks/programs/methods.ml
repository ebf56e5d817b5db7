class type shape = object method area : float -> float end

let circle r = object
  method radius = r
  method area scale = 3.25 *. r *. r *. scale
end

let rectangle w h = object
  method name = "box"
  method width = w
  method height = h
  method area scale = w *. h *. scale
end

let triangle b = object
  method name = "wedge"
  method base = b
  method area scale = 0.5 *. b *. b *. scale
end

let rec shapes count =
  if count = 0 then []
  else
    let size = float count in
    (circle size :> shape) :: (rectangle size 2. :> shape) :: (triangle size :> shape)
    :: shapes (count - 1)

let rec total scale (all : shape list) so_far = match all with
  | [] -> so_far
  | shape :: rest -> total scale rest (so_far +. shape#area scale)

let rec rounds count all so_far =
  if count = 0 then so_far
  else rounds (count - 1) all (so_far + truncate (total (float count) all 0.))

let () = Printf.printf "%d\n" (rounds 100000 (shapes 300) 0)
