"""The peers of jobs/benchmark on a table of motor policies.

    policies.py scan FOLDER    DuckDB adds up the model's columns
    policies.py glum FOLDER    glum fits the model, and prints lines of "estimate error" in R's order

FOLDER holds Parquet or CSV files, at any depth.
"""
import sys
from pathlib import Path

NUMBERS = ["ClaimNb", "Exposure", "VehPower", "VehAge", "DrivAge", "BonusMalus", "Density"]
FACTORS = ["Area", "VehBrand", "VehGas", "Region"]
TERMS = ["Area", "VehPower", "VehAge", "DrivAge", "DrivAge2", "BonusMalus", "VehBrand", "VehGas", "LogDensity", "Region"]


def scan(files: list[str]) -> None:
    import duckdb

    sums = [f"sum({name})" for name in NUMBERS] + [f"sum(strlen({name}))" for name in FACTORS]
    reader = "read_parquet" if files[0].endswith(".parquet") else "read_csv"
    print(duckdb.execute(f"select {', '.join(sums)} from {reader}(?)", [files]).fetchall())


def fit(files: list[str]) -> None:
    import numpy as np
    import pyarrow as pa
    import pyarrow.csv
    import pyarrow.parquet
    from glum import GeneralizedLinearRegressor

    def read(file: str) -> pa.Table:
        if file.endswith(".parquet"):
            return pyarrow.parquet.ParquetFile(file, read_dictionary=FACTORS).read(NUMBERS + FACTORS)
        types = {name: pa.dictionary(pa.int32(), pa.string()) for name in FACTORS}
        return pyarrow.csv.read_csv(file, convert_options=pyarrow.csv.ConvertOptions(column_types=types))

    table = pa.concat_tables(map(read, files)).to_pandas(self_destruct=True)
    for name in FACTORS:
        table[name] = table[name].cat.reorder_categories(sorted(table[name].cat.categories))
    table["DrivAge2"] = table.DrivAge**2.0
    table["LogDensity"] = np.log(table.pop("Density"))
    claims, offset = table.pop("ClaimNb").to_numpy(float), np.log(table.pop("Exposure").to_numpy())
    model = GeneralizedLinearRegressor(family="poisson", alpha=0, drop_first=True, robust=False, gradient_tol=1e-6)
    model.fit(table[TERMS], claims, offset=offset)
    errors = model.std_errors(table[TERMS], claims, offset=offset, dispersion=1.0)
    for estimate, error in zip([model.intercept_, *model.coef_], errors):
        print(f"{estimate:.15g} {error:.15g}")


if __name__ == "__main__":
    found = sorted(str(path) for path in Path(sys.argv[2]).rglob("*") if path.suffix in (".parquet", ".csv"))
    {"scan": scan, "glum": fit}[sys.argv[1]](found)
