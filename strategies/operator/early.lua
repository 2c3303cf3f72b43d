--- The first tasks of an order shape its schedule most, above all where they are the largest.
return {
  summary = "exchanges two tasks or moves one, mostly near the front",
  ---@param order mpsched.Order
  ---@param rng mpsched.Rng
  move = function(order, rng)
    local count, a, b = #order, rng:float(), rng:float()
    local move = rng:int(2) == 1 and order.swap or order.insert
    move(order, 1 + a * a * count // 1, 1 + b * b * count // 1)
  end,
}
