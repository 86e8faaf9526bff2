// Two choices as they are usually written: usual_throw BINS BALLS
// Prints the fullest bin's load.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

int main(int count, char **arguments)
{
    if (count != 3)
        return 2;
    std::vector<int> loads(std::atoi(arguments[1]));
    long long balls = std::atoll(arguments[2]);
    std::mt19937 generator(1);
    std::uniform_int_distribution<int> any_bin(0, loads.size() - 1);
    for (long long ball = 0; ball < balls; ball++) {
        int first = any_bin(generator);
        int second = any_bin(generator);
        loads[loads[second] < loads[first] ? second : first]++;
    }
    std::printf("%d\n", *std::max_element(loads.begin(), loads.end()));
}
