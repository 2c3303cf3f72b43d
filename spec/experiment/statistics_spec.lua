-- The reference values are SciPy 1.10's: wilcoxon, permutation_test where exact tests have ties, friedmanchisquare, t,
-- chi2 and rankdata. Those marked so are R 4.2's.
local comparison = require "mpsched.experiment.analysis.comparison"
local distributions = require "mpsched.experiment.statistics.distributions"
local mp = require "mpsched"
local ranks = require "mpsched.experiment.statistics.ranks"
local statistics = require "mpsched.experiment.statistics"
local verdict = require "mpsched.experiment.analysis.verdict"

local function close(expected, actual) assert.near(expected, actual, math.abs(expected) * 1e-8) end

local function series(count, term)
  local values = {}
  for i = 1, count do
    values[i] = term(i)
  end
  return values
end

local function wilcoxon(differences)
  return ranks.wilcoxon(differences, series(#differences, function() return 0 end))
end

describe("statistics", function()
  local values = { 12, 15, 9, 22, 15, 17.5, 11 }

  it("describe a sample", function()
    local found = statistics.describe(values)
    assert.same({ 14.5, 9 }, { found.mean, found.best })
    close(4.368447474027052, found.deviation)
    close(10.459859930780953, found.ci_low)
    close(18.54014006921905, found.ci_high)
    assert.same({ mean = 3, best = 3 }, statistics.describe { 3 })
    assert.same({}, statistics.describe {})
  end)

  it("know Student's t and chi-squared", function()
    local quantiles = { 12.706204736432, 4.302652729911, 3.182446305284, [9] = 2.262157162741, [999] = 1.962341461133 }
    for freedom, expected in pairs(quantiles) do
      close(expected, distributions.student(freedom, 0.05))
    end
    close(3.6197521922726734, distributions.student(29, 0.05 / 45))
    for _, case in ipairs {
      { 3.2, 1, 0.07363827012030258 },
      { 0.5, 2, 0.7788007830714049 },
      { 11.3, 5, 0.04574583257311167 },
      { 40, 9, 7.598525229464264e-06 },
      { 2100, 1999, 0.056857482043121 },
      { 1800, 2000, 0.9994500977342882 },
    } do
      close(case[3], distributions.chi_squared_tail(case[1], case[2]))
    end
  end)

  it("rank with ties, also those that rounding has broken", function()
    assert.same({ 3, 4.5, 1, 7, 4.5, 6, 2 }, ranks.of(values))
    assert.same({ 1.5, 3, 1.5 }, ranks.of { 0.1 + 0.2, 0.300001, 0.3 })
  end)

  it("test Darwin's maize exactly", function()
    local found = wilcoxon { 6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75 }
    assert.same({ p = 0.041259765625, lean = 96 - 24, above = 13, below = 2 }, found)
  end)

  it("test exactly with ties and zero differences", function()
    close(0.6328125, wilcoxon({ 15, -7, 5, 20, 0, -9, 17, -12, 5, -10 }).p)
    close(0.02685546875, wilcoxon({ 1, 1, 1, -1, 2, 2, 0, 0, 3, -3, 3, 4, 4, 0, 5 }).p)
    assert.equal(1, wilcoxon({ 0, 0, 0 }).p)
  end)

  it("turn to the normal approximation after 50 pairs", function()
    local function term(i) return i * 37 % 101 - 39.5 + i / 1000 end
    close(0.012213348101271393, wilcoxon(series(50, term)).p)
    close(0.00891759377370087, wilcoxon(series(51, term)).p)
    close(1.8907634931238916e-05, wilcoxon(series(200, function(i) return i * 37 % 11 - 4 end)).p)
    close(5.76031306124069e-23, wilcoxon(series(200, function(i) return i * 37 % 11 - 2 end)).p)
  end)

  it("make Friedman's test, with ties", function()
    local mean_ranks, p = ranks.friedman(series(4, function(c)
      return series(24, function(i) return (i * (c + 3) * 7 + c * c) % 5 + (c == 3 and 1 or 0) end)
    end))
    close(1.9772768958295e-06, p)
    assert.same({ 46 / 24, 84.5 / 24, 63.5 / 24, 46 / 24 }, mean_ranks)
  end)

  it("correct by Holm's steps", function()
    for i, adjusted in ipairs(statistics.holm { 0.01, 0.04, 0.03, 0.005, 0.9 }) do
      close(({ 0.04, 0.09, 0.09, 0.025, 0.9 })[i], adjusted)
    end
    assert.same({ 1, 0.75, 0.75 }, statistics.holm({ 0.5, 0.125, 0.125 }, 6))
  end)
end)

describe("a comparison", function()
  local NAMES = { { name = "a" }, { name = "b" }, { name = "c" }, { name = "d" } }
  local FAR = { 103, 104, 98, 109, 104, 102, 109, 107 }
  local LEADER = { 100, 102, 98, 105, 99, 101, 103, 100 }
  local NEAR = { 101, 100, 99, 105, 97, 104, 102, 102 }

  local function judge(columns, baseline)
    local blocks = series(#columns[1], function() return {} end)
    for variant, costs in ipairs(columns) do
      for i, cost in pairs(costs) do
        blocks[i][variant] = cost
      end
    end
    local compared = comparison.of(blocks, #columns)
    local judged = { compared = compared, reference = baseline or compared.order[1], is_baseline = baseline ~= nil }
    judged.standings = compared:judge(judged.reference, judged.is_baseline, #columns)
    return judged
  end

  local function sentence(columns, baseline) return verdict.of(judge(columns, baseline), NAMES) end

  local FOUR = series(4, function(c)
    return series(60, function(i) return (i * (c + 3) * 7 + c * c) % 11 + ({ 0, 1, 2, 4 })[c] end)
  end)

  it("agrees with R's pairwise.wilcox.test, t.test and friedman.test", function()
    local judged = judge(FOUR)
    for variant, expected in pairs {
      [2] = { 9.16242478814979e-02, -0.265734946544745, 2.232401613211412, "unclear" },
      [3] = { 2.63583684981070e-03, 0.559073217590068, 3.340926782409932, "worse" },
      [4] = { 1.03245816392663e-08, 2.89154326139211, 5.27512340527455, "worse" },
    } do
      local found = judged.standings[variant]
      close(expected[1], found.p_adjusted)
      close(expected[2], found.effect_low)
      close(expected[3], found.effect_high)
      assert.equal(expected[4], found.standing)
    end
    close(4.48036680767197e-10, judged.compared.omnibus)
    assert.same({ { 1, 2, 3, 4 }, { { 1, 2 }, { 2, 3 } } }, { judged.compared:cliques(1, 4) })
  end)

  it("corrects only for the comparisons with a baseline, as R's p.adjust does", function()
    local standings = judge(FOUR, 2).standings
    close(9.16242478814979e-02, standings[1].p_adjusted)
    close(5.25625883097295e-06, standings[4].p_adjusted)
    close(-2.110713818158318, standings[1].effect_low)
    local text =
      "Against the baseline c: a is better; d is worse; b is not clearly different (p < 0.05, 60 paired runs)."
    assert.equal(text, sentence(FOUR, 3))
  end)

  it("names a winner only on evidence", function()
    assert.equal("b is best: a is worse (p < 0.05, 8 paired runs).", sentence { FAR, LEADER })
    assert.equal("There is no clear difference between a and b (8 paired runs).", sentence { LEADER, LEADER })
    local text = "There is no clear difference between b and c; a is worse (p < 0.05, 8 paired runs)."
    assert.equal(text, sentence { FAR, LEADER, NEAR })
    assert.matches(
      "^The seeds are too few for a verdict, which takes 6 and not 5%.",
      sentence { { 1, 1, 1, 1, 1 }, { 9, 9, 9, 9, 9 } }
    )
  end)

  it("calls no variant worse that wins nearly every pair, nor better", function()
    local steady = series(20, function() return 100 end)
    assert.matches("no clear difference", sentence { steady, series(20, function(i) return i == 1 and 900 or 99 end) })
  end)

  it("pairs only the runs that every variant has", function()
    local compared = judge({ { 5, 5, 1000 }, { 6, 6 }, {} }).compared
    assert.same({ { 1, 2, 3 }, 2, 2 }, { compared.order, #compared.paired, compared.entrants })
  end)

  it("seldom calls one of ten equal variants worse, and mostly finds one that is", function()
    local rng, false_alarms, found = mp.rng(12), 0, 0
    local function normal() return math.sqrt(-2 * math.log(1 - rng:float())) * math.cos(2 * math.pi * rng:float()) end
    local function columns(pairs, shift)
      return series(10, function(v)
        return series(pairs, function() return normal() + (v == 4 and shift or 0) end)
      end)
    end
    for trial = 1, 200 do
      for _, one in pairs(judge(columns(15, 0)).standings) do
        if one.standing == "worse" then
          false_alarms = false_alarms + 1
          break
        end
      end
      local shifted = trial <= 20 and judge(columns(30, math.sqrt(2))).standings[4]
      found = found + (shifted and shifted.standing == "worse" and 1 or 0)
    end
    assert.is_true(false_alarms <= 10, false_alarms)
    assert.is_true(found > 16, found)
  end)
end)
