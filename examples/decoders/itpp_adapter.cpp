// The decoder of IT++, which takes only codes of full length. Usage: itpp_adapter N T
//
//     c++ -O2 itpp_adapter.cpp -litpp -o itpp_adapter
//     bchmin test-decoder --code 255,231 -- ./itpp_adapter 255 3
#include <itpp/comm/bch.h>

#include <iostream>
#include <string>

int main(int argc, char **argv) {
    if (argc != 3)
        return 2;
    const int n = std::stoi(argv[1]);
    itpp::BCH code(n, std::stoi(argv[2]), true);
    itpp::bvec word(n), data, valid;
    for (std::string line; std::getline(std::cin, line);) {
        for (int k = 0; k < n; k++)
            word[k] = line.at(static_cast<size_t>(k)) == '1';
        if (!code.decode(word, data, valid)) {
            std::cout << "fail" << std::endl;
            continue;
        }
        // It gives only the data, so the check bits come from encoding that again.
        word = code.encode(data);
        for (int k = 0; k < n; k++)
            std::cout << (word[k] == 1 ? '1' : '0');
        std::cout << std::endl;
    }
}
