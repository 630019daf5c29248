% Central differences for -u'' + u = f on (0, 1), with u given at 0 and u' at 1. It prints its own error.
% Usage: octave-cli neumann.m N SLIP
words = argv();
n = str2double(words{1});
slip = strcmp(words{2}, '1');

exact = mms();
h = 1 / n;
x = (1:n)' * h;
A = spdiags([-1, 2, -1] .* ones(n, 1) / h^2, -1:1, n, n) + speye(n);
b = exact.f(x, 0, 0, 0);
b(1) = b(1) + exact.u(0, 0, 0, 0) / h^2;

slope = exact.u_x(1, 0, 0, 0);
if slip
  A(n, n - 1:n) = [-1, 1] / h;
  b(n) = slope;
else
  % A point beyond the end has the value u(n - 1) + 2 h u'(1).
  A(n, n - 1) = -2 / h^2;
  b(n) = b(n) + 2 * slope / h;
end

fprintf('max = %.17g\n', max(abs(A \ b - exact.u(x, 0, 0, 0))));
