from cursive import modelfile


def test_a_model_replaces_only_a_model_that_was_saved_there(tmp_path, capsys):
    def save(name, kind):
        modelfile.save(modelfile.ModelFile(kind, {}, {}), tmp_path / name)

    save("last.model", "first")
    (tmp_path / "best.model").write_bytes((tmp_path / "last.model").read_bytes())
    save("last.model", "second")
    assert not capsys.readouterr().err
    save("best.model", "third")
    assert "best.model.~1~" in capsys.readouterr().err
    kinds = {path.name: modelfile.load(path).kind for path in tmp_path.iterdir()}
    assert kinds == {"last.model": "second", "best.model": "third", "best.model.~1~": "first"}
