# montegpu sample --generator mt19937 --classic-seed 7 --streams 1 --dist uniform64 --count 1000 --format npy --out doubles.npy
import numpy

values = numpy.load("doubles.npy")
print(values.dtype, values.shape)
print(numpy.array_equal(values, numpy.random.RandomState(7).random_sample(1000)))  # True
