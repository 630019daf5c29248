use super::*;

/// Against u = x + y the errors are 3 and 4.
#[test]
fn a_table_gives_the_root_mean_square_however_it_is_saved() {
    let tables = [
        "x,y,u\n0,1,4\n0.5,0,4.5\n",
        "\u{feff}Solution at T\r\n\r\nU; X; Y;\r\n4;0;1;\r\n;;;\r\n4,5;0,5;0\r\n",
        "# x y u\n 0.0D+00  1.0D+00  4.0D+00\n\n 5.0D-01  0.0D+00  4.5D+00\n",
        "\"u\",\"Points:0\",\"Points:1\",\"Points:2\"\n4,0,1,0\n\"4,5\",0.5,0,0\n",
        ",x,y,u_exact,phi\n0,0,1,1,4\n1,0.5,0,0.5,4.5\n",
    ];
    for table in tables {
        assert_errors(&errors_of("u.csv", table, "x + y"), &[("l2", 12.5f64.sqrt()), ("max", 4.0)]);
    }
    assert_errors(&errors_of("u.dat", tables[2], "x + y"), &[("max", 4.0)]);
}

#[test]
fn weights_make_a_quadrature_and_a_vector_has_a_column_for_each_component() {
    let measured =
        measure_bytes("v.csv", "x,weight,vx,vy\n0,0.5,3,4\n1,2,1,1\n", &[unknown("v", &["x", "0", "0"])], &[]);
    assert_errors(&measured.unwrap(), &[("l2", 14.5f64.sqrt()), ("max", 5.0)]);
}

#[test]
fn only_the_rows_at_the_final_time_count() {
    assert_errors(&errors_of("u.csv", "t,x,u\n0,1,9\n2,1,2.5\n", "t*x"), &[("max", 0.5)]);
}

#[test]
fn a_damaged_table_is_refused_with_its_line() {
    let cases = [
        ("x,u\n0,1\n1\n", "x", "u.csv:3: this line has 1 cells"),
        ("x,u\n0,1\n1,oops\n", "x", "u.csv:3: `oops` in column `u` is not a number"),
        ("x,u\n0,1\nnan,1\n", "x", "u.csv:3: x is NaN"),
        ("x,u,weight\n0,1,-1\n", "x", "u.csv:2: weight is -1"),
        ("x,u,weight\n0,1,0\n", "x", "every weight is 0"),
        ("x,u\n0,1\n", "x*y", "there is no column `y`"),
        ("t,x,u\n1,0,1\n", "t", "no row is at the final time 2"),
        ("x,u\n", "x", "no rows"),
        ("0,1\n1,2\n", "x", "no line names the columns"),
    ];
    for (table, u, words) in cases {
        assert_refused(measure_bytes("u.csv", table, &[unknown("u", &[u])], &[]), words);
    }
}
