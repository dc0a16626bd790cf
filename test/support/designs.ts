// Small pieces of VHDL that many tests need.

/** A testbench whose one process runs `statements`. */
export function testbench(
  statements: string,
  { name = 'tb', context = '', generics = '', declarations = '', body = '' } = {},
) {
  return `${context}
entity ${name} is ${generics && `generic (${generics});`} end;
architecture sim of ${name} is ${declarations} begin ${body}
  process begin
    ${statements}
    wait;
  end process;
end;
`;
}

export const show = (value: string) => `report "RESULT " & integer'image(${value});`;

export const constantPackage = (name: string, value: number | string) =>
  `package ${name} is\n  constant k : integer := ${value};\nend;\n`;

/** A testbench that reports `work.p.k + work.f.get + leaf's output`: 1 + 20 + 300. */
export const threeParts = {
  'p.vhd': constantPackage('p', 1),
  'f.vhd': `package f is
  function get return integer;
end;
package body f is
  function get return integer is begin return 20; end;
end;
`,
  'leaf.vhd': `entity leaf is port (y : out integer); end;
architecture rtl of leaf is begin
  y <= 300;
end;
`,
  'tb.vhd': testbench(`wait for 1 ns; ${show('work.p.k + work.f.get + s')}`, {
    declarations: 'signal s : integer := 0;',
    body: 'u : entity work.leaf port map (s);',
  }),
};

export const freeRunning = testbench('report "running";', {
  declarations: 'signal clk : bit;',
  body: 'clk <= not clk after 5 ns;',
});
