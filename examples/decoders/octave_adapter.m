% Octave's bchdeco, which takes the lowest degree first. Usage: octave_adapter.m N K T POLY
%
%     bchmin test-decoder --code 255,231 -- octave-cli -q octave_adapter.m 255 231 3 285
pkg load communications
[n, k, t, poly] = num2cell(str2double(argv())){:};

% fgetl would wait for the first character of the next line.
while numel(line = fread(stdin, n + 1, "char=>char")') > n
  [~, found, word] = bchdeco(fliplr(line(1:n) - "0"), k, t, poly);
  if found < 0
    puts("fail\n");
  else
    puts([char(fliplr(word) + "0"), "\n"]);
  end
  fflush(stdout);
end
