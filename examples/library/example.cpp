#include <iostream>
#include <wattpace/wattpace.hpp>

int main() {
    wattpace::Problem problem;
    problem.speeds = std::vector{1.0, 1.5, 2.0};
    problem.jobs = {
        {.id = "cut", .work = 12, .weight = 4, .due = 10, .energy_coefficient = 0.5},
        {.id = "drill", .work = 5, .due = 14, .after = {"cut"}, .energy_function = [](double s) { return 4 + s * s; }},
    };
    try {
        const wattpace::Result result = wattpace::solve(problem, {.time_limit = 1});
        std::cout << wattpace::to_text(problem, result);
    } catch (const wattpace::InputError& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
