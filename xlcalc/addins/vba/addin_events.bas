Option Explicit

Private Const MENU_TAG As String = "xlcalc.why"
Private WithEvents host As Application

Private Sub Workbook_Open()
    Dim book As Object
    Set host = Application
    On Error Resume Next
    ' Excel refuses to describe the functions of a hidden workbook.
    Application.ScreenUpdating = False
    Me.IsAddin = False
    XlcalcDescribeAll
    Me.IsAddin = True
    Me.Saved = True
    Application.ScreenUpdating = True
    AddMenuItem
    For Each book In Application.Workbooks
        XlcalcMend book
    Next book
End Sub

Private Sub Workbook_BeforeClose(Cancel As Boolean)
    RemoveMenuItem
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    XlcalcMend Wb
End Sub

Private Sub AddMenuItem()
    Dim entry As Object
    RemoveMenuItem
    Set entry = Application.CommandBars("Cell").Controls.Add(Type:=1, Temporary:=True)
    entry.Caption = "xlcalc: why this error?"
    entry.Tag = MENU_TAG
    entry.OnAction = XlcalcMacro(Me, "XlcalcWhy")
End Sub

Private Sub RemoveMenuItem()
    On Error Resume Next
    Application.CommandBars("Cell").FindControl(Tag:=MENU_TAG).Delete
End Sub
