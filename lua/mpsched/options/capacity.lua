--- The option that both reading and solving take: it names the columns of needs, and it limits the schedule.
-- stylua: ignore
---@type mpsched.Option[]
return {
  { name = "capacity", type = "amounts", metavar = "NAME=AMOUNT,...",
    help = "what each machine has, such as cores=32,memory=256G; tasks with needs share machines within it" },
}
