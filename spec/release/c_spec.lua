local pin = require "spec.release.pin"
local support = require "spec.support"

local OLD, NEW = support.root .. "/spec/release/mpsched-1.0.0.h", support.root .. "/engine/include/mpsched.h"

local FIELDS = {
  mps_summary = [[tasks machines billed_machines makespan workspan work accuracy cost lower_bound optimal
    evaluations seconds]],
  mps_machines = "first last",
  mps_task = "id size duration start range_count ranges",
  mps_progress = "seconds evaluations fraction best lower_bound",
}

--- Compiles against a header: each of 1.0.0's functions and callbacks declared again, which must agree with it, and a
--- program that prints the constants and the layouts. Returns what it prints.
local function describe_header(header)
  local old, lines = support.read(OLD), { ('#include "%s"\n#include <stdio.h>'):format(header) }
  for _, pattern in ipairs { "\n(MPS_API [^;]*;)", "\n(typedef [^;{]*_callback[^;]*;)" } do
    for declaration in old:gmatch(pattern) do
      lines[#lines + 1] = declaration
    end
  end
  lines[#lines + 1] = [[
    #define SHOW(value) printf("%s = %ld\n", #value, (long)(value));
    #define KIND(value) _Generic(value, bool: 1, int64_t: 2, size_t: 3, double: 4, const char *: 5, \
                                 const mps_machines *: 6)
    int main(void) {
      SHOW(sizeof(mps_status))
      SHOW(sizeof(mps_machines)) /* hosts index an array of these, so it cannot even grow */]]
  for constant in old:gmatch "MPS_STATUS_[%u_]+" do
    lines[#lines + 1] = ("SHOW(%s)"):format(constant)
  end
  for struct, fields in pairs(FIELDS) do
    for field in fields:gmatch "%S+" do
      lines[#lines + 1] = ("SHOW(offsetof(%s, %s)) SHOW(KIND((%s){0}.%s))"):format(struct, field, struct, field)
    end
  end
  local folder = support.folder { ["layout.c"] = table.concat(lines, "\n") .. "\n}\n" }
  return pin.run(folder, "${CC:-cc} -std=c11 layout.c -o layout && ./layout")
end

describe("release 1.0.0's C library", function()
  it("keeps its declarations, constants and layouts", function()
    local old = describe_header(OLD)
    assert.matches("MPS_STATUS_INTERRUPTED = 130", old, 1, true)
    assert.equal(old, describe_header(NEW))
  end)

  it("keeps its file name", function() assert.is_true(support.exists(support.build .. "/lib/libmpsched.so.1")) end)

  it("serves a host that was compiled against it", function()
    local folder = support.folder {
      ["fails.lua"] = "error(#tasks == 2 and arg[1])",
      ["repeated.csv"] = "id,size,duration\na,3,5\na,2,7\nb,5,2\n",
    }
    pin.run(folder, support.quote(support.build .. "/spec/release_host"))
    assert.matches("\nwide,3,2.5,", support.read(folder .. "/plan.csv"), 1, true)
  end)
end)
