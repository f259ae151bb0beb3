import math
import threading
from queue import SimpleQueue

COUNT = 40000


def lyapunov(r: float) -> float:
    x, total = 0.3, 0.0
    for _ in range(40):
        x = r * x * (1 - x)
        total += math.log(abs(r * (1 - 2 * x)) + 1e-9)
    return total / 40


def main() -> None:
    jobs: SimpleQueue[int | None] = SimpleQueue()
    results: SimpleQueue[tuple[int, float]] = SimpleQueue()
    mutex = threading.Lock()
    done = 0

    def work() -> None:
        nonlocal done
        while (job := jobs.get()) is not None:
            results.put((job, lyapunov(3 + job / COUNT)))
            with mutex:
                done += 1

    workers = [threading.Thread(target=work) for _ in range(4)]
    for worker in workers:
        worker.start()
    for job in [*range(COUNT), None, None, None, None]:
        jobs.put(job)
    chaotic = sum(results.get()[1] > 0 for _ in range(COUNT))
    for worker in workers:
        worker.join()
    print(done, chaotic)


main()
