"""Runs functions in other processes, so that limits on time and memory can be enforced by killing them.

    supervisor = Supervisor()
    supervisor.run(Job(pow, (2, 10)), Limits(seconds=1))        # 1024
    supervisor.run(Job(time.sleep, (9,)), Limits(seconds=1))    # Stopped("timeout after 1 s", "time")

The first call starts a *worker*, a child process, and sends it the *job* down a pipe. The second call finds
that worker idle and uses it again, with whatever it has cached; when the time is up, the worker is killed.
`supervisor.race` runs several jobs, each in a *lane*, until one of them wins.

    process      a child process that can be paused, measured and killed, and never outlives its parent
    transfer     sends terms between processes
    worker       a process that runs jobs
    rota         decides whose turn it is when there are more lanes than cores
    supervisor   keeps workers between jobs, and runs races under limits
"""
