--- Draws one of several moves, and learns which pay: a move's weight follows the rewards that it has earned.
--- Ropke and Pisinger, "An adaptive large neighborhood search heuristic for the pickup and delivery problem with time
--- windows", Transportation Science 40, 2006.
local MOVES = { "swap", "insert", "reverse" }
local REWARDS = { best = 33, improved = 9, accepted = 1, rejected = 0 }
--- No weight falls below this, so that every move is still tried now and then.
local LEAST = 0.02

return {
  summary = "swap, insert or reverse, with chances that follow their success",
  params = { reaction = 0.01 },
  ---@param params { reaction: number }
  new = function(params)
    assert(params.reaction >= 0 and params.reaction <= 1, "reaction must be from 0 to 1")
    local weights = { 1, 1, 1 }
    return {
      ---@param order mpsched.Order
      ---@param rng mpsched.Rng
      move = function(order, rng)
        local drawn = rng:float() * (weights[1] + weights[2] + weights[3])
        local k = drawn < weights[1] and 1 or drawn < weights[1] + weights[2] and 2 or 3
        order[MOVES[k]](order, rng:int(#order), rng:int(#order))
        return k
      end,
      ---@param fate mpsched.Fate
      ---@param k integer what `move` returned
      feedback = function(fate, k)
        weights[k] = math.max(LEAST, weights[k] + params.reaction * (REWARDS[fate] - weights[k]))
      end,
    }
  end,
}
