// Prints the array of an .npy file, a row to a line. Usage: xtensor_reader FILE ITEM_BYTES
#include <xtensor/xnpy.hpp>

#include <cstdint>
#include <iostream>
#include <string>

template <class Item> static void print(const char *path) {
    const auto words = xt::load_npy<Item>(path);
    for (size_t row = 0; row < words.shape(0); row++)
        for (size_t column = 0; column < words.shape(1); column++)
            std::cout << uint64_t{words(row, column)} << (column + 1 < words.shape(1) ? ' ' : '\n');
}

int main(int argc, char **argv) try {
    const int bytes = argc == 3 ? std::stoi(argv[2]) : 0;
    if (!bytes)
        return 2;
    (bytes == 1   ? print<uint8_t>
     : bytes == 2 ? print<uint16_t>
     : bytes == 4 ? print<uint32_t>
                  : print<uint64_t>)(argv[1]);
    return 0;
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
