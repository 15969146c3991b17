from benchmarks.proofreading import stretches


def test_each_misreading_is_paired_with_the_fewest_true_words():
    read = [["one", "tw", "o", "threefour"], ["six", "scven"]]
    truth = [["one", "two", "three", "four"], ["five", "six", "seven"]]
    assert list(stretches(read, truth)) == [
        ([(0, 0)], ["one"]),
        ([(0, 1), (0, 2)], ["two"]),
        ([(0, 3)], ["three", "four"]),
        ([(1, 0)], ["five", "six"]),
        ([(1, 1)], ["seven"]),
    ]
