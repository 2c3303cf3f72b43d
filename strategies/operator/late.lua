--- The tasks that end last, or that do not fit into the box, are those that set the cost.
return {
  summary = "exchanges a task that is left out, or ends last, with one before it",
  ---@param context mpsched.Context
  new = function(_, context)
    local s = context.state
    return {
      ---@param order mpsched.Order
      ---@param rng mpsched.Rng
      move = function(order, rng)
        local late = s:left_out()
        late = late[1] and late or s:last()
        local place = order:find(late[rng:int(#late)]) or #order
        order:swap(place, rng:int(place))
      end,
    }
  end,
}
